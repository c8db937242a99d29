package io.weir.collector;

/**
 * What a reader has seen in all its sessions, at one moment. Immutable.
 *
 * @param messages messages with a sound header
 * @param records data records, options records among them, but not those inside lists
 * @param templates template records of all kinds, repeats too, but not withdrawals
 * @param setsWithoutTemplate data sets that were skipped because their template was not known, or their kind
 * @param damaged messages, sets, templates and records that were skipped because they were malformed
 * @param refused templates, type records, common properties, messages and connections that were past a limit
 * @param sequenceGaps times that a sequence number was not the expected one
 * @param missedRecords records that, by the sequence numbers, were sent and have not arrived
 */
public record ReadCounters(
        long messages,
        long records,
        long templates,
        long setsWithoutTemplate,
        long damaged,
        long refused,
        long sequenceGaps,
        long missedRecords) {}
