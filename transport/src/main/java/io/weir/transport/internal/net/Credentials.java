package io.weir.transport.internal.net;

import io.weir.api.Destination;
import io.weir.api.Destination.Scheme;
import io.weir.api.internal.Pem;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** Whom a TLS or DTLS destination trusts, who it says it is, and what it insists on (RFC 7011 section 11.3). */
final class Credentials {
    private static final String TICKETS = "jdk.tls.client.enableSessionTicketExtension";
    private static final List<String> OBSOLETE = List.of("SSLv2Hello", "SSLv3", "TLSv1", "TLSv1.1", "DTLSv1.0");

    private final Destination destination;
    private final @Nullable SSLContext given;

    private Credentials(Destination destination, @Nullable SSLContext given) {
        this.destination = destination;
        this.given = given;
    }

    /** Tries the files at once, so that a mistake shows at the start. */
    static Credentials fromPem(Destination destination) throws IOException {
        Credentials credentials = new Credentials(destination, null);
        credentials.readPem();
        return credentials;
    }

    static Credentials from(Destination destination, SSLContext context) {
        if (destination.ca().isPresent() || destination.cert().isPresent()) {
            throw new IllegalArgumentException(destination + ": give either ca=, cert= and key=, or an SSLContext");
        }
        if (context.getProtocol().startsWith("DTLS") != (destination.scheme() == Scheme.DTLS)) {
            throw new IllegalArgumentException(destination + " needs an SSLContext for " + destination.scheme()
                    + ", but this one is for " + context.getProtocol());
        }
        return new Credentials(destination, context);
    }

    /** Reads the files anew, so that renewed certificates need no restart. */
    SSLEngine newEngine() throws IOException {
        SSLEngine engine = context().createSSLEngine(destination.host(), destination.port());
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        parameters.setProtocols(Arrays.stream(parameters.getProtocols())
                .filter(protocol -> !OBSOLETE.contains(protocol))
                .toArray(String[]::new));
        engine.setSSLParameters(parameters);
        return engine;
    }

    /** Java does not look at the dates of a certificate that is itself trusted, as a self-signed one is. */
    static void requireCurrentPeer(SSLEngine engine) throws SSLException {
        try {
            ((X509Certificate) engine.getSession().getPeerCertificates()[0]).checkValidity();
        } catch (CertificateException e) {
            throw new SSLException(e);
        }
    }

    private SSLContext context() throws IOException {
        if (given != null) {
            return given;
        }
        return destination.scheme() == Scheme.DTLS ? readPemWithoutTickets() : readPem();
    }

    /**
     * A ticket of an unlucky size makes OpenSSL split its Finished message, which Java 17 cannot put together again. A
     * context that serves one session has no use for tickets, and this property, which a context reads when it is made,
     * is the only way to decline them.
     */
    private SSLContext readPemWithoutTickets() throws IOException {
        synchronized (Credentials.class) {
            boolean ours = System.getProperties().putIfAbsent(TICKETS, "false") == null;
            try {
                return readPem();
            } finally {
                if (ours) {
                    System.clearProperty(TICKETS);
                }
            }
        }
    }

    private SSLContext readPem() throws IOException {
        try {
            return Pem.context(
                    destination.scheme().name(),
                    destination.ca().orElse(null),
                    destination.cert().orElse(null),
                    destination.key().orElse(null));
        } catch (IOException e) {
            throw new NetworkFailures.Lasting(String.valueOf(e.getMessage()), e);
        }
    }
}
