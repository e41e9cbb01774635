"""The torsional study of a driveline: over speed, in time, and to and from other programs."""
