"""Finds the files of resources/ in a checkout, a wheel or a frozen build."""

from pathlib import Path


def resource(name: str) -> Path:
    package = Path(__file__).parent
    bundled = package / "_resource_files"
    return (bundled if bundled.is_dir() else package.parent / "resources") / name
