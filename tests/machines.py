"""Published machines, as studies."""


def chain(inertias, stiffnesses):
    """A driveline alone, in SI. Its first mass is the flywheel."""
    names = ["flywheel", *(f"mass {index}" for index in range(1, len(inertias)))]
    masses = [{"name": n, "inertia": f"{j} kg*m^2"} for n, j in zip(names, inertias, strict=True)]
    shafts = [
        {"name": f"shaft {i}", "from": names[i], "to": names[i + 1], "stiffness": f"{k} N*m/rad"}
        for i, k in enumerate(stiffnesses)
    ]
    return {
        "format": 1,
        "machine": {
            "speed": "100 rpm",
            "cylinders": [],
            "flywheel": {"inertia": masses[0]["inertia"]},
        },
        "driveline": {"masses": masses[1:], "shafts": shafts},
    }


def gunter_marine():
    """Gunter and Chen's geared steam turbines (example 8.1), with the bull gear as the flywheel."""
    masses = [
        ("propeller", 2454000, 3860000, 1),
        ("LP gear", 12830, 0, 9.4094),
        ("LP turbine", 15090, 108.77, 40.0424),
        ("HP gear", 27230, 0, 9.4094),
        ("HP turbine", 261.2, 42.738, 78.2365),
    ]
    carriers = [
        ("flywheel", 826e6),
        ("flywheel", 203.94e6),
        ("LP gear", 30.51e6),
        ("flywheel", 24.17e6),
        ("HP gear", 14.26e6),
    ]
    return {
        "format": 1,
        "machine": {
            "speed": "85 rpm",
            "cylinders": [],
            "flywheel": {"inertia": "826000 lbf*in*s^2"},
        },
        "driveline": {
            "masses": [
                {
                    "name": name,
                    "inertia": f"{j} lbf*in*s^2",
                    "damping": f"{c} lbf*in*s/rad",
                    "ratio": n,
                }
                for name, j, c, n in masses
            ],
            "shafts": [
                {
                    "name": f"{name} shaft",
                    "from": carrier,
                    "to": name,
                    "stiffness": f"{k} lbf*in/rad",
                    "ratio": n,
                }
                for (name, _, _, n), (carrier, k) in zip(masses, carriers, strict=True)
            ],
        },
    }
