using NUnit.Framework;

public class Tares
{
    [Test]
    public void FailsOnTheOlderFramework()
    {
        Scale.Tare();
#if NET8_0
        Assert.Fail("As planned.");
#endif
    }
}
