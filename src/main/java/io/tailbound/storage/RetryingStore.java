package io.tailbound.storage;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A remote store whose requests are tried again after a {@link PassingFault}. A request may have
 * taken effect although its answer was lost, so each repeat allows for that.
 */
final class RetryingStore implements Store {
  private final Store store;

  RetryingStore(Store store) {
    this.store = store;
  }

  @Override
  public Optional<FileEntry> find(String location) throws IOException {
    return read(location, again -> store.find(location));
  }

  @Override
  public List<FileEntry> list(String folder) throws IOException {
    return read(folder, again -> store.list(folder));
  }

  @Override
  public List<FileEntry> glob(String pattern) throws IOException {
    return read(pattern, again -> store.glob(pattern));
  }

  @Override
  public InputStream open(String location) throws IOException {
    return new ResumingInput(location, read(location, again -> store.open(location)));
  }

  /**
   * Only small files are written this way. Each is held until it is closed, and then sent whole.
   */
  @Override
  public OutputStream create(String location) {
    return new ByteArrayOutputStream() {
      @Override
      public void close() throws IOException {
        change(
            location,
            again -> {
              if (again) {
                store.delete(location);
              }
              try (OutputStream out = store.create(location)) {
                writeTo(out);
              }
            });
      }
    };
  }

  @Override
  public void makeFolder(String location) throws IOException {
    change(location, again -> store.makeFolder(location));
  }

  @Override
  public void rename(String from, String to) throws IOException {
    change(
        to,
        again -> {
          boolean done = again && store.find(from).isEmpty() && store.find(to).isPresent();
          if (!done) {
            store.rename(from, to);
          }
        });
  }

  @Override
  public void delete(String location) throws IOException {
    change(location, again -> store.delete(location));
  }

  private static <T> T read(String location, Request<T> request) throws IOException {
    return retrying("read", location, request);
  }

  private static void change(String location, Update update) throws IOException {
    retrying(
        "write",
        location,
        again -> {
          update.make(again);
          return true;
        });
  }

  private static <T> T retrying(String verb, String location, Request<T> request)
      throws IOException {
    AtomicBoolean tried = new AtomicBoolean();
    try {
      return PassingFault.retrying(
          verb,
          location,
          () -> {
            try {
              return request.make(tried.getAndSet(true));
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private interface Request<T> {
    T make(boolean again) throws IOException;
  }

  private interface Update {
    void make(boolean again) throws IOException;
  }

  /** Opens its file again where a read broke off, so that the file does not look cut short. */
  private final class ResumingInput extends InputStream {
    private final String location;
    private InputStream in;
    private long position;

    ResumingInput(String location, InputStream in) {
      this.location = location;
      this.in = in;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count =
          RetryingStore.read(
              location,
              again -> {
                if (again) {
                  close();
                  in = store.open(location);
                  in.skipNBytes(position);
                }
                return in.read(into, offset, length);
              });
      position += Math.max(0, count);
      return count;
    }

    @Override
    public void close() {
      try {
        in.close();
      } catch (IOException ignored) {
        // What was read is sound, even if the connection broke afterwards.
      }
    }
  }
}
