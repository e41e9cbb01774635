"""The pages, one question each. Their names are part of every link."""

from components.pages import balance, driveline, flywheel, methods, motion, optimise, sweep

PAGES = {
    "sweep": sweep.PAGE,
    "motion": motion.PAGE,
    "optimise": optimise.PAGE,
    "driveline": driveline.PAGE,
    "balance": balance.PAGE,
    "flywheel": flywheel.PAGE,
    "methods": methods.PAGE,
}
