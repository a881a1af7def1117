using Meter;
using Xunit;

namespace Evidence;

public sealed class Xunit3Cases : IDisposable
{
    public Xunit3Cases() => Gauge.Prepare();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void SkipsOneCase(int times)
    {
        Work.Repeat(times, Gauge.Read);
        Assert.SkipWhen(times == 2, "Not a demand");
    }

    [Fact(DisplayName = "A skip. By another name")]
    public async Task SkipsLater()
    {
        await Task.Yield();
        Gauge.Doubt();
        Assert.Skip("Not a demand");
    }

    public void Dispose() => Gauge.Finish();
}

public sealed class Xunit3SkippedInSetUp : IAsyncLifetime
{
    public Xunit3SkippedInSetUp() => Gauge.Doubt();

    public ValueTask InitializeAsync()
    {
        Gauge.Doubt();
        Assert.Skip("Not a demand");
        return default;
    }

    [Fact]
    public void NeverStarts() => Gauge.Doubt();

    public ValueTask DisposeAsync()
    {
        Gauge.Doubt();
        return default;
    }
}
