"""On-bottom stability: the pipe against waves, current, its own buoyancy and soft soil."""
