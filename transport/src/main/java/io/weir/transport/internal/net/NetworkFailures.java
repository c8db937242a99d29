package io.weir.transport.internal.net;

import io.weir.api.Destination;
import io.weir.api.internal.Failures;
import io.weir.api.internal.Quantities;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.BindException;
import java.net.ConnectException;
import java.net.PortUnreachableException;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Turns what sockets and TLS throw into a cause and a remedy. */
final class NetworkFailures {
    private NetworkFailures() {}

    /** A failure that will not pass until a person acts. */
    static final class Lasting extends IOException {
        private static final long serialVersionUID = 1;

        Lasting(String message, Throwable cause) {
            super(message, cause);
        }
    }

    /** The connection stands, but takes no data. */
    static final class Stall extends IOException {
        private static final long serialVersionUID = 1;

        private Stall(String message) {
            super(message);
        }
    }

    static void warn(Destination destination, String message) {
        System.getLogger("io.weir.transport").log(Level.WARNING, destination + ": " + message);
    }

    /** Whether the collector dropped the connection, as its kernel does when data is left unread. */
    static boolean isReset(IOException failure) {
        String reason = Failures.reason(failure);
        return reason.startsWith("Connection reset") || reason.startsWith("Broken pipe");
    }

    static IOException hungUp() {
        return new IOException("the collector hung up");
    }

    static IOException silent(Destination destination, String what) {
        return new IOException("no answer to " + what + " within " + Quantities.format(destination.timeout())
                + "; check the address, the scheme and any firewall, or raise timeout=");
    }

    static IOException stalled(Destination destination) {
        return new Stall("the collector has stopped reading: it took nothing for "
                + Quantities.format(destination.timeout()) + "; check it, or raise timeout=");
    }

    static IOException explain(Destination destination, IOException failure) {
        if (failure instanceof SSLException) {
            return explainTls(destination, failure);
        }
        if (failure instanceof UnknownHostException) {
            return new IOException("cannot resolve the host name; check its spelling and the DNS", failure);
        }
        String reason = Failures.reason(failure);
        if (failure instanceof PortUnreachableException
                || (failure instanceof ConnectException && reason.contains("refused"))) {
            return new IOException("connection refused; start the collector, or check the host and port", failure);
        }
        if (failure instanceof BindException && destination.source().isPresent()) {
            return new IOException(
                    "cannot send from " + destination.source().get().getHostAddress() + " (" + reason
                            + "); give source= an address of this host",
                    failure);
        }
        if (isReset(failure)) {
            return new IOException("the collector hung up, and may not have read the last messages", failure);
        }
        return failure.getMessage() == null ? new IOException(reason, failure) : failure;
    }

    private static IOException explainTls(Destination destination, IOException failure) {
        String fault = certificateFault(destination, failure);
        if (fault != null) {
            return new Lasting("the collector's certificate " + fault, failure);
        }
        String reason = Failures.reason(failure);
        int marker = reason.indexOf("Received fatal alert: ");
        if (marker < 0) {
            return reason.contains("Unrecognized") || reason.contains("not accepted")
                    ? new Lasting("the collector does not speak TLS 1.2 or later; check the scheme and port", failure)
                    : new IOException("the secure session failed: " + reason, failure);
        }
        String alert = reason.substring(reason.lastIndexOf(' ') + 1);
        String meaning = switch (alert) {
            case "certificate_expired" -> "refused our certificate as expired; renew the one in cert=";
            case "unknown_ca" -> "refused our certificate as untrusted; give cert= one from a CA that it trusts";
            case "certificate_required" ->
                "requires a client certificate; give cert= and key= from a CA that it trusts";
            case "bad_certificate", "certificate_unknown", "certificate_revoked", "unsupported_certificate" ->
                "refused our certificate, or missed one; check cert= and key=";
            case "protocol_version" -> "offers no version from 1.2 on; upgrade it";
            case "handshake_failure", "insufficient_security", "access_denied" ->
                "refused the handshake; it may want a client certificate (cert=, key=), or share no cipher with us";
            default -> null;
        };
        return meaning == null
                ? new IOException("the collector ended the session with the alert " + alert, failure)
                : new Lasting("the collector " + meaning + " (alert " + alert + ")", failure);
    }

    /** The innermost cause that has to do with certificates is the most exact. */
    private static @Nullable String certificateFault(Destination destination, Throwable failure) {
        String fault = null;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (!(cause instanceof GeneralSecurityException)) {
                continue;
            }
            String reason = Failures.reason(cause);
            if (cause instanceof CertificateExpiredException) {
                fault = "has expired (" + reason + "); renew it";
            } else if (cause instanceof CertificateNotYetValidException) {
                fault = "is not valid yet (" + reason + "); check both clocks";
            } else if (cause instanceof CertPathBuilderException || cause instanceof CertPathValidatorException) {
                fault = "is untrusted (" + reason + "); give the certificate of its CA as ca=";
            } else if (reason.startsWith("No subject alternative") || reason.startsWith("No name matching")) {
                fault = "is wrongly named: it does not match the host name " + destination.host()
                        + "; connect by a name that it holds, or issue it for this one";
            } else if (cause instanceof CertificateException) {
                fault = "is untrusted (" + reason + ")";
            }
        }
        return fault;
    }
}
