import os

from hypothesis import settings

# Tests run in parallel processes, which a BLAS thread pool in each would only slow.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# On Windows a command would otherwise spell δ and ⁻⁵ in ASCII, since the tests read it by a pipe.
os.environ["PYTHONIOENCODING"] = "utf-8"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=3000)
settings.load_profile("seeded")
