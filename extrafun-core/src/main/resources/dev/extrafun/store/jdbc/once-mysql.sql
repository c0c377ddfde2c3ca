-- Durable once, schema version 1. Times are milliseconds since 1970.
CREATE TABLE IF NOT EXISTS extrafun_once (
    namespace   VARCHAR(64) NOT NULL,
    id          VARCHAR(64) NOT NULL,
    name        VARCHAR(64) NOT NULL,
    format      SMALLINT NOT NULL,
    owner       VARCHAR(32) NOT NULL,
    fingerprint VARCHAR(64),
    lease_until BIGINT,
    expires_at  BIGINT,
    result      LONGBLOB,
    PRIMARY KEY (namespace, id),
    INDEX extrafun_once_expiry (namespace, expires_at)
) ENGINE = InnoDB CHARACTER SET ascii COLLATE ascii_bin;
