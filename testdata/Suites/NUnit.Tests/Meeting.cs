using Meter;
using NUnit.Framework;

namespace Meeting;

public sealed class NUnitSide
{
    [Test]
    public void Meets()
    {
        Script.MeetOtherProject();
        Gauge.Read();
    }
}
