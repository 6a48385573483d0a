setup_dep = physics_dep
