"""Networks of agents: their graphs, weights, Laplacian eigenvalues and picture."""
