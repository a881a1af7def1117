namespace Meter;

// Each method is one segment, so its count is its number of calls.
public static class Gauge
{
    public static int Prepare() => 0;

    public static int Read() => 1;

    public static int Scale() => 2;

    public static int Poll() => 3;

    public static int Finish() => 4;

    // Only runs that are no evidence call this, so no profile may have a count for it.
    public static int Doubt() => 5;
}
