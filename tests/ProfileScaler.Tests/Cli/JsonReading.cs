using System.Text.Json;

namespace ProfileScaler.Tests.Cli;

internal static class JsonReading
{
    public static double Number(this JsonElement json, string key) => json.GetProperty(key).GetDouble();

    public static string? Text(this JsonElement json, string key) => json.GetProperty(key).GetString();

    public static List<JsonElement> Items(this JsonElement json, string key) =>
        [.. json.GetProperty(key).EnumerateArray()];
}
