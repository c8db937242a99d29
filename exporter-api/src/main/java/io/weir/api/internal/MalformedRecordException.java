package io.weir.api.internal;

/** The octets of a record do not agree with its template. It has no stack trace, as damaged input can be frequent. */
public final class MalformedRecordException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public MalformedRecordException(String message) {
        super(message);
    }

    @Override
    public synchronized Throwable fillInStackTrace() {
        return this;
    }
}
