using NUnit.Framework;

public class Zeroing
{
    [Test]
    public void IsOnlyHere() => Scale.Zero();
}
