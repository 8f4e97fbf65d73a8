"""What of an instance can change its plans."""

from emvrp_core.model.instance import Instance


def planning_fingerprint(instance: Instance) -> str:
    return instance.fingerprint
