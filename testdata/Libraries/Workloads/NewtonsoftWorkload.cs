using Newtonsoft.Json;
using Newtonsoft.Json.Converters;
using Newtonsoft.Json.Linq;

namespace Libraries.Workloads;

internal static class NewtonsoftWorkload
{
    public static IEnumerable<string> Exercise()
    {
        Inspection[] inspections =
        [
            .. Enumerable
                .Range(0, 12)
                .Select(index => new Inspection(
                    $"valve \"{index}\"",
                    (DayOfWeek)(index % 7),
                    DateTime.UnixEpoch.AddDays(index),
                    new() { ["leak"] = index / 8m }
                )),
        ];
        string json = JsonConvert.SerializeObject(inspections, new StringEnumConverter());
        yield return json;
        yield return JsonConvert.SerializeObject(
            JsonConvert.DeserializeObject<List<Inspection>>(json),
            Formatting.Indented
        );
        yield return string.Join(", ", JArray.Parse(json).SelectTokens("$[?(@.Results.leak > 1)].Item"));
        yield return JsonConvert.DeserializeXNode($$"""{ "inspection": {{json}} }""", "log")!.ToString();
        yield return Complaint("""{ "Item": [1, }""");
    }

    private static string Complaint(string json)
    {
        try
        {
            return JObject.Parse(json).ToString();
        }
        catch (JsonReaderException error)
        {
            return error.Message;
        }
    }

    private sealed record Inspection(string Item, DayOfWeek Day, DateTime Due, Dictionary<string, decimal> Results);
}
