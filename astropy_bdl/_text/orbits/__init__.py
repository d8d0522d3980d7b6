"""The files of orbits that the MPC, JPL and XEphem write, and the names in them."""
