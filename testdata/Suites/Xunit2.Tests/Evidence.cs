using Meter;
using Xunit;

namespace Evidence;

// xunit v2 can skip a test only before it starts.
public sealed class Xunit2Cases : IDisposable
{
    public Xunit2Cases() => Gauge.Prepare();

    [Theory]
    [InlineData(1)]
    [InlineData(2, Skip = "Not a demand")]
    public void SkipsOneCase(int times) => Work.Repeat(times, Gauge.Read);

    public void Dispose() => Gauge.Finish();
}
