package io.tailbound.spark;

import io.tailbound.input.InputException;
import io.tailbound.scan.Accumulator;
import io.tailbound.scan.Scan;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A scan on its way to the tasks, and their parts on the way back. Both travel as bytes of Java
 * serialization, whichever serializer the session has.
 *
 * @param <P> what one partition gives
 */
final class Pass<P extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Shape shape;
  private final byte[] scan;

  /** Reads one partition into a feed. */
  interface Reader {
    void read(Feed feed) throws BadCell;
  }

  Pass(Shape shape, Scan<P> scan) {
    this.shape = shape;
    this.scan = encode(scan);
  }

  /** Runs in a task. Returns no bytes for a partition that the scan does not read. */
  byte[] run(int partition, int partitions, Reader reader) {
    Scan<?> copy = (Scan<?>) decode(scan);
    if (!copy.reads(partition, partitions)) {
      return new byte[0];
    }
    Accumulator<? extends Serializable> accumulator = copy.start(partition, partitions);
    try {
      reader.read(new Feed(shape, accumulator));
    } catch (BadCell cell) {
      return encode(cell);
    }
    return encode(accumulator.finish());
  }

  /** Runs on the driver. Throws the first bad cell, in partition order. */
  @SuppressWarnings("unchecked") // the bytes are those of run
  List<P> parts(List<byte[]> results) throws BadCell {
    List<P> parts = new ArrayList<>();
    for (byte[] result : results) {
      if (result.length > 0) {
        Object part = decode(result);
        if (part instanceof BadCell cell) {
          throw cell;
        }
        parts.add((P) part);
      }
    }
    return parts;
  }

  private static byte[] encode(Serializable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (NotSerializableException e) {
      throw new InputException(
          ("%s cannot be sent to the executors. A utility, and all that it refers to, must be"
                  + " Serializable.")
              .formatted(e.getMessage()),
          e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static Object decode(byte[] bytes) {
    try (ObjectInputStream in = new ContextInput(bytes)) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The driver and the executors do not run the same jars", e);
    }
  }

  /** Finds a caller's own classes too, which Spark puts in the thread's class loader. */
  private static final class ContextInput extends ObjectInputStream {
    ContextInput(byte[] bytes) throws IOException {
      super(new ByteArrayInputStream(bytes));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      try {
        return super.resolveClass(type);
      } catch (ClassNotFoundException e) {
        return Class.forName(type.getName(), false, Thread.currentThread().getContextClassLoader());
      }
    }
  }
}
