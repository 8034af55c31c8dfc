"""Water, Stokes' law and buoyancy."""
