#!/bin/sh
# Makes or renews the secrets, then fills each folder under $1 with what the container of that name needs.
set -eu
bakter init --only secrets --host localhost

for folder in "$1"/*; do
  role=${folder##*/}
  owner=10001
  files="ca.pem $role.pem $role-key.pem kafka-password redis-password"
  case $role in
    gateway) files="$files secret" ;;
    topics) files="ca.pem kafka-password" ;;
    redis) files="ca.pem servers.pem servers-key.pem redis-password" ;;
    kafka) files="servers.pem servers-key.pem kafka-password" owner=1000 ;;
  esac
  for file in $files; do
    install -o "$owner" -m 400 "$BAKTER_SECRETS/$file" "$folder/$file"
  done
done
