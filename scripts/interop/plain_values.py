"""Makes what a reader gives fit for JSON."""


def plain(value):
    """Integers become text, which JavaScript cannot round."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    if value is None or isinstance(value, (bool, float, str)):
        return value
    return value.isoformat() if hasattr(value, "isoformat") else str(value)
