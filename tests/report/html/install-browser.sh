#!/bin/sh
# Provide Chromium for the tests of the page, where that is easy. It never fails.
install="apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core"

has() { command -v "$1" >/dev/null; }

if has "${CHROMIUM:-chromium}"; then
    exit 0
elif has apt-get && [ "$(id -u)" = 0 ]; then
    DEBIAN_FRONTEND=noninteractive sh -c "$install" && exit 0
elif has apt-get && [ -t 0 ]; then
    printf 'The tests of the page need Chromium. Install it with sudo? [y/N] '
    read -r answer
    case $answer in [yY]*) sudo sh -c "$install" && exit 0 ;; esac
fi
echo "The tests in a browser are skipped: install Chromium, or name its program in CHROMIUM."
