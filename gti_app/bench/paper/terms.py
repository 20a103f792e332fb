"""Whose each scheme is, and what the letters in its description mean."""

_FAMILIES = {
    "signature": "the paper's",
    "chang": "Chang et al.",
    "ganesan": "Ganesan et al.",
    "direct": "not in the paper",
}
_CODE = {
    "q": "The number of symbols in a Reed–Solomon code. A sample has one at each position of the code.",
    "k": "The code's dimension. Two samples have the same symbol at no more than k − 1 positions.",
}
_MATRICES = {
    "M": "The matrix that sets the positives apart. A row holds the samples with one symbol at one position.",
    "S": "The signature matrix. A sample's column is its number in bits, over the opposite bits. "
    "Each row of M becomes a block of tests, one for each row of S, that can spell a sample's number.",
}
_PAIRS = {"G": "Like M, but a row takes two symbols, so that a positive meets each inhibitor and shows it."}


def with_origin(scheme: str) -> str:
    return f"{scheme} ({_FAMILIES[scheme.partition('-')[0]]})"


def about(scheme: str) -> str:
    if scheme.startswith("signature"):
        return "The paper's scheme reads the samples' numbers off the tests, without a pass over the samples."
    if scheme == "direct":
        return (
            "This scheme is not in the paper: it is GTI Bench's own. It tests the rows of a Reed–Solomon "
            "matrix without signatures, which takes fewer tests and more decoding."
        )
    return (
        "The paper compares itself with this scheme, which pools at random and passes over every sample. "
        "The paper gives only its order of growth, so the constants are GTI Bench's."
    )


def letters_of(scheme: str) -> dict[str, str]:
    if scheme.startswith("signature"):
        return _MATRICES | (_PAIRS if scheme == "signature-full" else {}) | _CODE
    return _CODE if scheme == "direct" else {}
