package io.weir.collector.internal.listen;

import io.weir.api.internal.Failures;
import io.weir.api.internal.Pem;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import javax.naming.InvalidNameException;
import javax.naming.ldap.LdapName;
import javax.naming.ldap.Rdn;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** The collector's end of TLS (RFC 7011 section 11). */
final class TlsAcceptor {
    private static final int HANDSHAKE_MILLIS = 30_000;

    private final SSLContext context;
    private final boolean needsCertificate;
    private final List<String> peers;

    TlsAcceptor(ListenAddress url, @Nullable SSLContext given) throws IOException {
        String names = url.settings().get("peers");
        peers = names == null ? List.of() : List.of(names.split(",", -1));
        needsCertificate = given != null || url.file("ca") != null;
        if (given == null && url.file("cert") == null) {
            throw new IllegalArgumentException("tls:// needs the collector's certificate; add ?cert=FILE&key=FILE");
        }
        if (names != null && !needsCertificate) {
            throw new IllegalArgumentException("peers= needs ca=FILE, by which their certificates are checked");
        }
        context = given != null ? given : Pem.context("TLS", url.file("ca"), url.file("cert"), url.file("key"));
    }

    /** Shakes hands, and returns the socket only if the exporter is one that may send. */
    Socket accept(Socket plain) throws IOException {
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket(plain, null, true);
        socket.setEnabledProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        socket.setNeedClientAuth(needsCertificate);
        socket.setSoTimeout(HANDSHAKE_MILLIS);
        try {
            socket.startHandshake();
        } catch (IOException e) {
            throw new SSLException("the TLS handshake failed: " + explain(e), e);
        }
        if (!peers.isEmpty()) {
            String subject = socket.getSession().getPeerPrincipal().getName();
            if (!isAllowed(subject)) {
                throw new SSLException("its certificate is for " + subject + ", which peers= does not list");
            }
        }
        return socket;
    }

    private static String explain(IOException failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String reason = Failures.reason(cause);
        if (reason.contains("certification path") || reason.contains("trust anchors")) {
            return "its certificate is not signed by the authority in ca=";
        }
        if (reason.startsWith("NotAfter")) {
            return "its certificate has expired (" + reason + ")";
        }
        if (reason.contains("Empty client certificate")) {
            return "it has no certificate from the authority in ca=; give the exporter cert= and key=";
        }
        return reason.contains("unrecognized SSL message") ? "it does not speak TLS; export to tls://" : reason;
    }

    private boolean isAllowed(String subject) throws SSLException {
        try {
            for (Rdn part : new LdapName(subject).getRdns()) {
                if (part.getType().equals("CN")
                        && peers.stream().anyMatch(part.getValue().toString()::equalsIgnoreCase)) {
                    return true;
                }
            }
            return false;
        } catch (InvalidNameException e) {
            throw new SSLException("the subject of its certificate cannot be read", e);
        }
    }
}
