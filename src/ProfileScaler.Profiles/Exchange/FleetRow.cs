using System.Text;
using System.Text.Json.Serialization;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles.Exchange;

/// <summary>One row of the long table. Every column can be null, because that is how query engines write them.</summary>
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

    /// <summary>A checksum that is linear in the amounts, so that the sum of two tables' checks is the check of their sum.</summary>
    public static long Check(IEnumerable<FleetRow> rows) =>
        rows.Aggregate(0L, (check, row) =>
            (check + (row.Amount.GetValueOrDefault() % Modulus * row.Weight())) % Modulus
        );

    private long Weight()
    {
        var key = Encoding.UTF8.GetBytes(FormattableString.Invariant($"{Kind}\n{Build}\n{Item}\n{Name}\n{Detail}"));
        return 1 + (long)(Checksum.Append(Checksum.Empty, key, key.Length) % (Modulus - 1));
    }
}
