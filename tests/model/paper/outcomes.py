"""What the tests read, worked out on plain sets."""


def outcomes(scheme, positives, inhibitors=(), wrong=()):
    def union(samples):
        return {test for sample in samples for test in scheme.tests_of(sample).tolist()}

    return (union(positives) - union(inhibitors)) ^ set(wrong)
