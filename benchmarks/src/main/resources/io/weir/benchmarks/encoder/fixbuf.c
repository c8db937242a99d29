/*
 * Writes the records of EncoderBenchmark with libfixbuf, and prints the nanoseconds that each took.
 * usage: fixbuf flat|lists RECORDS FILE
 */
#include <fixbuf/public.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { PORTS = 8, SAMPLES = 16, FLAT_ID = 256, LISTS_ID = 257, SAMPLE_ID = 258, ALL_OF = 3 };

/* The fields are in an order that leaves no holes, as libfixbuf needs. */
typedef struct {
    uint64_t start, end, packets, octets;
    uint32_t source, destination, ingress, egress;
    uint16_t source_port, destination_port, flags, vlan;
    uint8_t protocol, class_of_service, end_reason;
} flat_t;

typedef struct {
    flat_t flat;
    fbBasicList_t ports;
    fbSubTemplateList_t samples;
} lists_t;

typedef struct {
    uint64_t time, digest;
} sample_t;

static fbInfoElementSpec_t flat_fields[] = {
    {"flowStartMilliseconds", 8, 0}, {"flowEndMilliseconds", 8, 0}, {"packetDeltaCount", 8, 0},
    {"octetDeltaCount", 8, 0}, {"sourceIPv4Address", 4, 0}, {"destinationIPv4Address", 4, 0},
    {"ingressInterface", 4, 0}, {"egressInterface", 4, 0}, {"sourceTransportPort", 2, 0},
    {"destinationTransportPort", 2, 0}, {"tcpControlBits", 2, 0}, {"vlanId", 2, 0},
    {"protocolIdentifier", 1, 0}, {"ipClassOfService", 1, 0}, {"flowEndReason", 1, 0}, FB_IESPEC_NULL};
static fbInfoElementSpec_t hole[] = {{"paddingOctets", 5, 0}, FB_IESPEC_NULL};
static fbInfoElementSpec_t list_fields[] = {
    {"basicList", FB_IE_VARLEN, 0}, {"subTemplateList", FB_IE_VARLEN, 0}, FB_IESPEC_NULL};
static fbInfoElementSpec_t sample_fields[] = {
    {"observationTimeMicroseconds", 8, 0}, {"digestHashValue", 8, 0}, FB_IESPEC_NULL};

static GError *error;

static void check(gboolean succeeded) {
    if (!succeeded) {
        fprintf(stderr, "libfixbuf: %s\n", error ? error->message : "failed");
        exit(1);
    }
}

static fbTemplate_t *template(fbInfoModel_t *model, fbInfoElementSpec_t *parts[]) {
    fbTemplate_t *made = fbTemplateAlloc(model);
    for (; *parts; parts++) {
        check(fbTemplateAppendSpecArray(made, *parts, 0, &error));
    }
    return made;
}

/* Weir's writer takes nanoseconds since 1970, while libfixbuf leaves the NTP form to its caller. */
static uint64_t ntp_micros(uint64_t nanos) {
    uint64_t micros = nanos % 1000000000 / 1000;
    return (nanos / 1000000000 + 2208988800) << 32 | ((micros << 21) + 999999) / 1000000 << 11;
}

static void fill(flat_t *flow, uint32_t n) {
    *flow = (flat_t){1700000000000 + n, 1700000001000 + n, n & 0xff, n & 0xffff, n, ~n, 1, 2, n, 443, 0x1b, 7, 6, 0, 1};
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fprintf(stderr, "usage: fixbuf flat|lists RECORDS FILE\n");
        return 2;
    }
    int with_lists = strcmp(argv[1], "lists") == 0;
    uint32_t count = strtoul(argv[2], NULL, 10);

    fbInfoModel_t *model = fbInfoModelAlloc();
    fbSession_t *session = fbSessionAlloc(model);
    fbSessionSetDomain(session, 1);
    fBuf_t *buffer = fBufAllocForExport(session, fbExporterAllocFile(argv[3]));
    fbTemplate_t *sample = template(model, (fbInfoElementSpec_t *[]){sample_fields, NULL});
    fbInfoElementSpec_t *flat[] = {flat_fields, NULL};
    fbInfoElementSpec_t *padded[] = {flat_fields, hole, list_fields, NULL};
    fbInfoElementSpec_t *packed[] = {flat_fields, list_fields, NULL};
    fbTemplate_t *in_memory = template(model, with_lists ? padded : flat);
    fbTemplate_t *on_wire = with_lists ? template(model, packed) : in_memory;
    uint16_t id = with_lists ? LISTS_ID : FLAT_ID;
    if (with_lists) {
        check(fbSessionAddTemplate(session, TRUE, SAMPLE_ID, sample, &error));
        check(fbSessionAddTemplate(session, FALSE, SAMPLE_ID, sample, &error));
    }
    /* After a list, libfixbuf takes two templates with the same ID to be the same template. */
    uint16_t memory_id = with_lists ? id + 100 : id;
    check(fbSessionAddTemplate(session, TRUE, memory_id, in_memory, &error));
    check(fbSessionAddTemplate(session, FALSE, id, on_wire, &error));
    check(fBufSetInternalTemplate(buffer, memory_id, &error));
    check(fBufSetExportTemplate(buffer, id, &error));

    /* The lists are allocated once, which is the fastest way to use libfixbuf. */
    lists_t record = {0};
    uint32_t *ports = fbBasicListInit(&record.ports, ALL_OF, fbInfoModelGetElementByName(model, "egressInterface"), PORTS);
    sample_t *samples = fbSubTemplateListInit(&record.samples, ALL_OF, SAMPLE_ID, sample, SAMPLES);

    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (uint32_t n = 0; n < count; n++) {
        fill(&record.flat, n);
        for (uint32_t i = 0; with_lists && i < PORTS; i++) {
            ports[i] = (n & 0xff) + i;
        }
        for (uint32_t i = 0; with_lists && i < SAMPLES; i++) {
            samples[i] = (sample_t){ntp_micros(1700000000000000000 + n * 1001ULL + i * 20000), n + i};
        }
        check(fBufAppend(buffer, (uint8_t *)&record, with_lists ? sizeof record : sizeof record.flat, &error));
    }
    check(fBufEmit(buffer, &error));
    clock_gettime(CLOCK_MONOTONIC, &end);
    fBufFree(buffer);
    printf("%.1f\n", ((end.tv_sec - start.tv_sec) * 1e9 + (end.tv_nsec - start.tv_nsec)) / count);
    return 0;
}
