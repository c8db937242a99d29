package io.weir.metering.anonymize;

import io.weir.api.DataRecord;
import io.weir.api.Exporter;
import io.weir.api.ForwardingExporter;
import io.weir.api.Template;
import io.weir.api.internal.RecordView;
import io.weir.stages.internal.anonymize.Anonymization;

/**
 * A stage that replaces every IP address by its Crypto-PAn pseudonym: in fields, fixed values and lists, of flow and
 * options records. Addresses that share a prefix still do. Anonymization Records (RFC 6235) announce the change.
 * Addresses inside text, and in elements of unknown type, are not found. Any thread may call it.
 *
 * <p>Make it the last stage, so that rules see the real addresses and their patterns leave as pseudonyms too.
 */
public final class Anonymizer extends ForwardingExporter {
    private final Anonymization anonymization;

    private Anonymizer(AnonymizationKey key, Exporter next) {
        super(next);
        anonymization = new Anonymization(key.octets(), next);
    }

    /** Makes the stage, in front of an exporter that it closes when it is closed itself. */
    public static Anonymizer of(AnonymizationKey key, Exporter next) {
        return new Anonymizer(key, next);
    }

    @Override
    public synchronized boolean export(DataRecord record) {
        return anonymization.export(RecordView.of(record));
    }

    @Override
    public synchronized void withdraw(Template template) {
        anonymization.withdraw(template);
    }
}
