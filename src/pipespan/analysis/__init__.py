"""Runs a case: hands the responses of `mechanics` to `assessment`, through the phases, settlement and trials."""
