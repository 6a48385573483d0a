physics_dep = base_dep
