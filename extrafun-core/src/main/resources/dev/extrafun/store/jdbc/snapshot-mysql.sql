-- Stored state, schema version 1.
CREATE TABLE IF NOT EXISTS extrafun_snapshot (
    namespace        VARCHAR(64) NOT NULL,
    instance_name    VARCHAR(64) NOT NULL,
    state_name       VARCHAR(64) NOT NULL,
    slot             VARCHAR(69) NOT NULL,
    tag              VARCHAR(64) NOT NULL,
    content          LONGBLOB NOT NULL,
    previous_content LONGBLOB,
    PRIMARY KEY (namespace, instance_name, state_name, slot)
) ENGINE = InnoDB CHARACTER SET ascii COLLATE ascii_bin;
