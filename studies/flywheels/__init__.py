"""The flywheel itself: a plain wheel, and the devices that vary its inertia."""
