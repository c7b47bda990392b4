"""A response and its site go in, and checks come out. Nothing here knows of meshes or solvers."""
