package io.tailbound.scan;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Sends the start of a large array from a task as bytes, which Java serialization copies in bulk.
 * It would convert numbers one by one.
 */
final class BulkArrays {
  private BulkArrays() {}

  static void write(double[] values, int length, ObjectOutputStream out) throws IOException {
    byte[] bytes = new byte[Math.multiplyExact(length, Double.BYTES)];
    view(bytes).asDoubleBuffer().put(values, 0, length);
    out.writeUnshared(bytes);
  }

  static void write(int[] values, int length, ObjectOutputStream out) throws IOException {
    byte[] bytes = new byte[Math.multiplyExact(length, Integer.BYTES)];
    view(bytes).asIntBuffer().put(values, 0, length);
    out.writeUnshared(bytes);
  }

  static double[] readDoubles(ObjectInputStream in) throws IOException, ClassNotFoundException {
    byte[] bytes = (byte[]) in.readUnshared();
    double[] values = new double[bytes.length / Double.BYTES];
    view(bytes).asDoubleBuffer().get(values);
    return values;
  }

  static int[] readInts(ObjectInputStream in) throws IOException, ClassNotFoundException {
    byte[] bytes = (byte[]) in.readUnshared();
    int[] values = new int[bytes.length / Integer.BYTES];
    view(bytes).asIntBuffer().get(values);
    return values;
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
