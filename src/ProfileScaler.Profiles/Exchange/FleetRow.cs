using System.Text;
using System.Text.Json.Serialization;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>
/// One row of a <see cref="FleetTable"/>: an amount, and five columns that say what it is an amount of.
/// <see cref="FleetRowKind"/> gives their meanings. Every column can be null, because that is how query engines write
/// them.
/// </summary>
internal sealed class FleetRow
{
    /// <summary>The prime 2^31 - 1, small enough that the checks of 2^32 profiles add up within 64 bits.</summary>
    public const long Modulus = int.MaxValue;

    [JsonPropertyName("kind")]
    public string? Kind { get; set; }

    [JsonPropertyName("build")]
    public string? Build { get; set; } = "";

    [JsonPropertyName("item")]
    public long? Item { get; set; } = 0;

    [JsonPropertyName("name")]
    public string? Name { get; set; } = "";

    [JsonPropertyName("detail")]
    public string? Detail { get; set; } = "";

    [JsonPropertyName("amount")]
    public long? Amount { get; set; }

    public static long Total(IEnumerable<FleetRow> rows) => rows.Sum(row => row.Amount.GetValueOrDefault());

    /// <summary>
    /// A checksum: the sum of each row's amount times its weight, modulo <see cref="Modulus"/>. It is linear in the
    /// amounts, so the checks of two tables add up to the check of their sum.
    /// </summary>
    public static long Check(IEnumerable<FleetRow> rows)
    {
        long check = 0;
        foreach (var row in rows)
        {
            // Both factors are below 2^31, so their product fits in 64 bits.
            var amount = row.Amount.GetValueOrDefault() % Modulus;
            check = (check + (amount * row.Weight())) % Modulus;
        }

        return check;
    }

    /// <summary>A hash of every column but the amount. It is never 0, so that every row affects the check.</summary>
    private long Weight()
    {
        var key = Encoding.UTF8.GetBytes(FormattableString.Invariant($"{Kind}\n{Build}\n{Item}\n{Name}\n{Detail}"));
        var hash = Checksum.Append(Checksum.Empty, key, key.Length);
        return 1 + (long)(hash % (Modulus - 1));
    }
}
