using Microsoft.AspNetCore.Http.HttpResults;
using Xunit;

namespace WebShop.Tests;

// No test has the coupon TENTH, or an order of 100 or more.
public class ShopTests
{
    [Fact]
    public void Small_orders_pay_for_shipping()
    {
        for (var units = 1; units < 10; units++)
        {
            Assert.Equal(350 + (20 * units), QuoteFor("tea", units).ShippingCents);
        }
    }

    [Fact]
    public void Bulk_orders_save_a_twentieth_and_ship_free()
    {
        for (var units = 10; units < 30; units++)
        {
            Assert.Equal(3705 * units, QuoteFor("kettle", units).TotalCents);
        }
    }

    [Fact]
    public void A_welcome_coupon_takes_a_fixed_sum_off()
    {
        for (var units = 1; units < 10; units++)
        {
            Assert.Equal((950 * units) - 500, QuoteFor("mug", units, "WELCOME").GoodsCents);
        }
    }

    private static Quote QuoteFor(string item, int units, string? coupon = null) =>
        Assert.IsType<Ok<Quote>>(Shop.Serve(item, $"{units}", coupon)).Value!;
}
