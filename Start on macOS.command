#!/bin/sh
# Double-click to open the dashboard. The first start sets everything up.
PATH="$PATH:/opt/homebrew/bin:/usr/local/bin"
# Apple's own python3 comes last: without the developer tools, it only offers to install them.
for python in python3.14 python3.13 python3.12 python3.11 python3; do
    if "$python" -c "" >/dev/null 2>&1; then
        exec "$python" "$(dirname "$0")/run.py" "$@"
    fi
done
echo "emvrp needs Python. Install it from https://www.python.org/downloads/ and try again." >&2
exit 2
