using Meter;
using Xunit;

namespace Meeting;

public sealed class Xunit2Side
{
    [Fact]
    public void Meets()
    {
        Script.MeetOtherProject();
        Gauge.Read();
        Gauge.Read();
    }
}
