"""Read and plot the output of Rapidity."""
