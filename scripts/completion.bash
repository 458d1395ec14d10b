# shellcheck shell=bash
# Installed for bash-completion, which loads it when it is first needed.
eval "$(impcheck completion bash)"
