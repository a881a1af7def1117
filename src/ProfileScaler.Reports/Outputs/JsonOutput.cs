using System.Text.Encodings.Web;
using System.Text.Json;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.Outputs;

/// <summary>Streams a result as one JSON object.</summary>
internal static class JsonOutput
{
    private const int FlushBytes = 1 << 16;

    public static void Write(IResultView view, Stream output)
    {
        using (
            var json = new Utf8JsonWriter(
                output,
                new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            json.WriteStartObject();
            view.WriteJson(json);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    extension(Utf8JsonWriter json)
    {
        /// <summary>Writes null for what is unknown or not finite.</summary>
        public void WriteOptional(string name, double? value)
        {
            if (value is { } number && double.IsFinite(number))
            {
                json.WriteNumber(name, number);
            }
            else
            {
                json.WriteNull(name);
            }
        }

        public void WriteOptional(string name, long? value)
        {
            if (value is { } number)
            {
                json.WriteNumber(name, number);
            }
            else
            {
                json.WriteNull(name);
            }
        }

        /// <summary>Writes all of an object's figures, and if any is null, one <c>reason</c> for them all and <c>reasons</c> by key.</summary>
        public void WriteFigures(params (string Name, Figure Figure)[] figures)
        {
            Array.ForEach(figures, entry => json.WriteOptional(entry.Name, entry.Figure.Value));
            if (Array.FindAll(figures, entry => entry.Figure.Value is null) is { Length: > 0 } withheld)
            {
                json.WriteString("reason", string.Join(' ', withheld.Select(entry => entry.Figure.Reason).Distinct()));
                json.WriteStartObject("reasons");
                Array.ForEach(withheld, entry => json.WriteString(entry.Name, entry.Figure.Reason));
                json.WriteEndObject();
            }
        }

        public void WriteTexts(string name, IEnumerable<string> texts) =>
            json.WriteArray(name, texts, json.WriteStringValue);

        public void WriteObjects<T>(string name, IEnumerable<T> items, Action<T> writeProperties) =>
            json.WriteArray(name, items, item =>
            {
                json.WriteStartObject();
                writeProperties(item);
                json.WriteEndObject();
            });

        public void WriteSegment(SegmentInfo segment)
        {
            json.WriteString("id", segment.Id);
            json.WriteString("assembly", segment.Assembly);
            json.WriteString("method", segment.Method);
            json.WriteString("file", segment.File);
            json.WriteOptional("line", segment.Line);
            json.WriteArray("lines", segment.Lines, json.WriteNumberValue);
            json.WriteNumber("length", segment.Length);
        }

        public void WriteArray<T>(string name, IEnumerable<T> items, Action<T> writeValue)
        {
            json.WriteStartArray(name);
            foreach (var item in items)
            {
                writeValue(item);
                if (json.BytesPending > FlushBytes)
                {
                    json.Flush();
                }
            }

            json.WriteEndArray();
        }
    }
}
