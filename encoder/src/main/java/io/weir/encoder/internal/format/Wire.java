package io.weir.encoder.internal.format;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Takes finished messages, each between its buffer's position and limit. A batch may become any number of them. */
public interface Wire {
    /** Sends a message that later ones depend on. */
    void send(ByteBuffer message) throws IOException;

    /** Sends data of the current batch, which the transport may give up on. */
    void sendData(ByteBuffer message) throws IOException;
}
