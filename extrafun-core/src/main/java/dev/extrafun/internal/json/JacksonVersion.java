package dev.extrafun.internal.json;

/** The two Jacksons. Neither is loaded before it is chosen. */
public enum JacksonVersion {
    TWO,
    THREE;

    /** Returns the newest Jackson on the classpath. */
    public static JacksonVersion detect() {
        if (Jackson.isPresent("tools.jackson.databind.json.JsonMapper")) {
            return THREE;
        }
        if (Jackson.isPresent("com.fasterxml.jackson.databind.json.JsonMapper")) {
            return TWO;
        }
        throw new JsonFailure(
                "Storing values needs Jackson, which is not on the classpath. Add tools.jackson.core:jackson-databind"
                        + " or com.fasterxml.jackson.core:jackson-databind, or supply a JsonCodec of your own.",
                null);
    }

    Jackson create() {
        return this == THREE ? new Jackson3() : new Jackson2();
    }
}
