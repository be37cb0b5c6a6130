package dev.redblue.runtime.internal.store;

/** The pages and the size of a store on Chronicle Map, which can be known without that library. */
public final class ChronicleLayout {
  /** The most doubles in a page. */
  public static final int LARGEST_PAGE = 1 << 18;

  /** What a store's file has in its header, with the version of its layout. */
  public static final String SIGNATURE = "dev.redblue.runtime.internal.store.StoreFormat1";

  private static final int SMALLEST_PAGE = 1 << 15;
  private static final int LEAST_PAGES = 16;

  /** Each has a lock of its own, so that shades seldom contend for one. */
  static final int MOST_SEGMENTS = 16;

  private ChronicleLayout() {}

  /** The doubles in a page of a store of so many: few pages to turn, and little room wasted. */
  public static int page(long doubles) {
    return Math.clamp(Long.highestOneBit(doubles) / LEAST_PAGES, SMALLEST_PAGE, LARGEST_PAGE);
  }

  /** The bytes that a store of so many doubles takes at most, with the map's own. */
  public static long bytes(long doubles) {
    long pages = doubles / page(doubles) + 1;
    return (pages + Math.min(pages, MOST_SEGMENTS) + 1) * (page(doubles) * 8L + (1 << 13));
  }
}
