namespace WebShop;

public sealed record Quote(int GoodsCents, int ShippingCents, int TotalCents);

public static class Pricing
{
    private const int FreeShippingFromCents = 5000;

    public static IReadOnlyDictionary<string, int> UnitCents { get; } =
        new Dictionary<string, int>
        {
            ["tea"] = 400,
            ["mug"] = 950,
            ["kettle"] = 3900,
        };

    public static Quote Quote(int unitCents, int units, string? coupon)
    {
        var goods = unitCents * units;
        goods -= goods * BulkPercent(units) / 100;
        if (coupon is not null)
        {
            goods = Redeem(coupon, goods);
        }

        var shipping = goods >= FreeShippingFromCents ? 0 : 350 + (20 * units);
        return new Quote(goods, shipping, goods + shipping);
    }

    private static int BulkPercent(int units) =>
        units switch
        {
            >= 100 => 15,
            >= 10 => 5,
            _ => 0,
        };

    private static int Redeem(string coupon, int goods) =>
        coupon switch
        {
            "WELCOME" => Math.Max(0, goods - 500),
            "TENTH" => goods - (goods / 10),
            _ => goods,
        };
}
