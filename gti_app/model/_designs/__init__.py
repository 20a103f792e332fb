"""The families of designs. Each one tells its exact cost before anything is built: see `_plan`."""
