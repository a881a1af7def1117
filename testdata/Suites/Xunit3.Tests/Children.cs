using Xunit;

namespace Children;

public class Xunit3Cases
{
    [Fact]
    public void Reads() => Script.InChildProcess("Read");

    [Fact]
    public void Skips()
    {
        Script.InChildProcess("Doubt");
        Assert.Skip("Not a demand");
    }
}
