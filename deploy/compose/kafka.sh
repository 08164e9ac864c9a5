#!/bin/sh
# One KRaft node. Clients need TLS and the password; the plain listeners stay inside the container.
set -eu
umask 077
cat /secrets/servers-key.pem /secrets/servers.pem >/tmp/keystore.pem
password=$(cat /secrets/kafka-password)

cat >/tmp/server.properties <<END
process.roles=broker,controller
node.id=1
log.dirs=/var/lib/kafka/data
controller.quorum.voters=1@127.0.0.1:9093
controller.listener.names=CONTROLLER
inter.broker.listener.name=INTERNAL
listeners=CLIENTS://:9092,CONTROLLER://127.0.0.1:9093,INTERNAL://127.0.0.1:9094
advertised.listeners=CLIENTS://kafka:9092,INTERNAL://127.0.0.1:9094
listener.security.protocol.map=CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT,INTERNAL:PLAINTEXT
ssl.keystore.type=PEM
ssl.keystore.location=/tmp/keystore.pem
sasl.enabled.mechanisms=PLAIN
listener.name.clients.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_bakter="$password";
auto.create.topics.enable=false
offsets.topic.replication.factor=1
transaction.state.log.replication.factor=1
transaction.state.log.min.isr=1
END

/opt/kafka/bin/kafka-storage.sh format --ignore-formatted --cluster-id YmFrdGVyLWNvbXBvc2UtMQ --config /tmp/server.properties
exec /opt/kafka/bin/kafka-server-start.sh /tmp/server.properties
