/** Replaces the addresses in records by pseudonyms, as a stage in front of any exporter. */
package io.weir.metering.anonymize;
