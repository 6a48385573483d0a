/* Advances a shock tube on this program's own communicator, and finds its greatest density.
 *
 *     mpicc embed.c $(pkg-config --cflags --libs rapidity) -o embed
 *     mpirun -n 2 ./embed
 */
#include <rapidity/rapidity.h>

#include <stdio.h>
#include <stdlib.h>

static void require(rap_status status, const rap_error *error) {
    if (status == RAP_OK)
        return;
    fprintf(stderr, "%s\n", error->message);
    MPI_Abort(MPI_COMM_WORLD, (int)status);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Comm_dup(MPI_COMM_WORLD, &comm);

    rap_error error = {"out of memory"};
    rap_setup *setup = NULL;
    rap_simulation *flow = NULL;
    const char *overrides[] = {"mesh.nx=200", "eos.type=tm"};
    require(rap_setup_load(comm, "riemann1", 2, overrides, &setup, &error), &error);
    require(rap_simulation_new(comm, setup, NULL, &flow, &error), &error);
    require(rap_simulation_advance(flow, rap_setup_end_time(setup), 0, &error), &error);

    int first[3];
    int cells[3];
    rap_simulation_patch_3d(flow, first, cells);
    const int count = cells[0] * cells[1] * cells[2];
    double *rho = malloc(sizeof *rho * count);
    require(rho ? rap_simulation_read_3d(flow, "rho", rho, &error) : RAP_FAILED, &error);
    double greatest = 0;
    for (int k = 0; rho && k < count; k++)
        greatest = rho[k] > greatest ? rho[k] : greatest;
    MPI_Allreduce(MPI_IN_PLACE, &greatest, 1, MPI_DOUBLE, MPI_MAX, comm);

    int rank = 0;
    MPI_Comm_rank(comm, &rank);
    if (rank == 0)
        printf("t = %g: greatest rho = %.17g\n", rap_simulation_time(flow), greatest);

    free(rho);
    rap_simulation_free(flow);
    rap_setup_free(setup);
    MPI_Comm_free(&comm);
    MPI_Finalize();
    return 0;
}
