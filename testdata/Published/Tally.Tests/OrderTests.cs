using Tally.Logic;
using Xunit;

namespace Tally.Tests;

public class OrderTests
{
    [Fact]
    public async Task An_order_of_two_lines_costs_3()
    {
        Orders.Open();
        Assert.Equal(3, await Orders.Place(2));
    }
}
