using ProfileScaler.Source;

namespace ProfileScaler.Tests.Source;

public sealed class BatchesTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(12_345)]
    public void Each_method_gets_its_own_result_in_order(int count)
    {
        var results = Batches.ForEachMethod([.. Enumerable.Range(0, count)], method => method + 7);

        Assert.Equal(Enumerable.Range(7, count), results);
    }
}
