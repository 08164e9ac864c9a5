#!/bin/sh
# TLS and a password. Nothing is saved, since Bakter can lose all that Redis holds.
set -eu
umask 077

cat >/tmp/redis.conf <<END
port 0
tls-port 6379
tls-cert-file /secrets/servers.pem
tls-key-file /secrets/servers-key.pem
tls-auth-clients no
requirepass "$(cat /secrets/redis-password)"
save ""
END

exec redis-server /tmp/redis.conf
