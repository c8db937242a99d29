package io.weir.api.internal.file;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The compressions that Weir reads and writes. All but gzip need libraries, which a program may leave out. */
public enum Compression {
    GZIP(".gz", "gz", ""),
    BZIP2(".bz2", "bzip2", ""),
    XZ(".xz", "xz", " and org.tukaani:xz"),
    ZSTD(".zst", "zstd", " and com.github.luben:zstd-jni"),
    LZ4(".lz4", "lz4-framed", "");

    private static final String FACTORY = "org.apache.commons.compress.compressors.CompressorStreamFactory";

    private final String ending;
    private final String nameInFactory;
    private final String furtherLibrary;

    Compression(String ending, String nameInFactory, String furtherLibrary) {
        this.ending = ending;
        this.nameInFactory = nameInFactory;
        this.furtherLibrary = furtherLibrary;
    }

    /** The compression that the ending of a file's name asks for, or null for none. */
    public static @Nullable Compression forName(String name) {
        for (Compression compression : values()) {
            if (name.endsWith(compression.ending)) {
                return compression;
            }
        }
        return null;
    }

    /** The Maven coordinates of what all but gzip need. */
    public String libraries() {
        return "org.apache.commons:commons-compress" + furtherLibrary;
    }

    /** The name of its program, such as {@code zstd}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Unpacks every member of the data. The library is called by reflection, so that this module depends on nothing. */
    InputStream unpack(InputStream packed) throws IOException {
        if (this == GZIP) {
            return new GzipMembers(packed);
        }
        // A header may ask for any size of dictionary.
        int mostKibibytes = (int) Math.min(Runtime.getRuntime().maxMemory() / 2048, Integer.MAX_VALUE);
        try {
            Class<?> factory = Class.forName(FACTORY);
            return (InputStream) factory.getMethod("createCompressorInputStream", String.class, InputStream.class)
                    .invoke(
                            factory.getConstructor(boolean.class, int.class).newInstance(true, mostKibibytes),
                            nameInFactory,
                            packed);
        } catch (InvocationTargetException e) {
            // The factory wraps what went wrong in the data. With no cause, it says that a library is missing.
            Throwable inData = e.getCause() instanceof IOException wrapper ? wrapper.getCause() : null;
            throw inData instanceof IOException failure ? failure : new MissingLibraryException(this, e.getCause());
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new MissingLibraryException(this, e);
        }
    }
}
