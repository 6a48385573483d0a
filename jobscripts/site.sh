# shellcheck shell=bash disable=SC2034
# All that differs from one cluster to the next. The other scripts read it from here.

scheduler= # slurm or pbs; empty takes the one that is installed
account=
partition=        # the queue, under PBS
submit_options=() # anything else for sbatch or qsub, such as (--qos=long)
cores_per_node=32 # PBS alone needs it, to turn ranks into nodes

# Gets "-n RANKS PROGRAM ...". Under Slurm, (srun --mpi=pmix) also works; plain srun may not.
launcher=(mpirun)

# The output of double Mach, the jets and the scaling studies goes in here.
runs=runs

# A run stops this many seconds before the job's limit: enough to start up and to checkpoint.
checkpoint_margin=300

# Runs at the start of each job, and must leave the rapidity commands on PATH.
load_modules() {
    # module load gcc openmpi hdf5 petsc python
    # PATH=$HOME/.local/bin:$PATH
    # export RAPIDITY_MPIIO_HINTS="striping_factor=8 striping_unit=4194304"
    :
}
