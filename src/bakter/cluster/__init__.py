"""What `bakter serve` adds to the runtime: the log on Kafka, ownership in Redis, and mutual TLS."""
