package io.weir.transport.internal.spool;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a folder to one owner. The system lets go of the lock when the process dies, however it dies. */
final class FolderLock implements Closeable {
    /** Asked first, since closing a second descriptor of the file would drop this process's POSIX lock. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private static final String NAME = "lock";

    private final Path folder;
    private final FileChannel file;

    private FolderLock(Path folder, FileChannel file) {
        this.folder = folder;
        this.file = file;
    }

    static FolderLock take(Path folder) throws IOException {
        Path real = folder.toRealPath();
        if (!HELD.add(real)) {
            throw new IOException("it is in use by another destination; give each a folder of its own");
        }
        FileChannel file = null;
        try {
            Path path = real.resolve(NAME);
            file = FileChannel.open(
                    path, Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE), OwnerOnly.fileAttributes(path));
            OwnerOnly.restrict(path);
            if (file.tryLock() == null) {
                throw new IOException("it is in use by another process; stop that one, or choose another folder");
            }
            return new FolderLock(real, file);
        } catch (IOException e) {
            if (file != null) {
                file.close();
            }
            HELD.remove(real);
            throw e;
        }
    }

    /** Whether the lock still keeps others out, which it does not once its file has been deleted. */
    boolean isInPlace() {
        return file.isOpen() && Files.exists(folder.resolve(NAME));
    }

    @Override
    public void close() throws IOException {
        if (!file.isOpen()) {
            return;
        }
        try {
            file.close();
        } finally {
            HELD.remove(folder);
        }
    }
}
