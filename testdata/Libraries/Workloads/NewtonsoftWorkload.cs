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

    /// <summary>Dynamic access, merging, sorting, type names and asynchronous reading.</summary>
    public static IEnumerable<string> Vary()
    {
        dynamic gauge = JObject.Parse("""{ "name": "flux", "limits": [5, 3, 4], "at": "1970-01-01T00:00:00Z" }""");
        gauge.spare = gauge.limits[0] + 1;
        yield return (string)gauge.name;

        JObject merged = gauge;
        merged.Merge(JObject.FromObject(new { limits = Enumerable.Range(0, 200).Reverse() }));
        yield return string.Join(',', merged["limits"]!.Cast<JValue>().Order().Distinct());

        var settings = new JsonSerializerSettings { PreserveReferencesHandling = PreserveReferencesHandling.All };
        string json = JsonConvert.SerializeObject(
            new object[] { new Version(1, 2), new byte[9], Guid.Empty },
            settings
        );
        yield return JToken.LoadAsync(new JsonTextReader(new StringReader(json))).Result.ToString();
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
