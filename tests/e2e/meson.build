executable('batch', 'batch.c', dependencies: rapidity_dep)
