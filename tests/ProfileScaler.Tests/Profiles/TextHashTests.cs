using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Tests.Profiles;

public sealed class TextHashTests
{
    // These are among the test vectors that are published with FNV-1a.
    [Theory]
    [InlineData("", 0x811c9dc5)]
    [InlineData("a", 0xe40c292c)]
    [InlineData("foobar", 0xbf9cf968)]
    public void The_hash_is_FNV_1a(string text, uint expected) =>
        Assert.Equal(expected, TextHash.Append(TextHash.OffsetBasis, text));
}
