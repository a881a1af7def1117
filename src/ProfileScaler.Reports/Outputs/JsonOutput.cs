using System.Text.Encodings.Web;
using System.Text.Json;
using ProfileScaler.Profiles;
using ProfileScaler.Reliability;

namespace ProfileScaler.Reports.Outputs;

/// <summary>Streams a result as one JSON object, and gives the views the pieces that they all write alike.</summary>
internal static class JsonOutput
{
    /// <summary>A long array is flushed whenever this much is waiting, so that it is never held whole.</summary>
    private const int MostPendingBytes = 64 * 1024;

    public static void Write(IResultView view, IEnumerable<string> warnings, Stream output)
    {
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(output, options))
        {
            json.WriteStartObject();
            view.WriteJson(json);
            json.WriteTexts("warnings", warnings);
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    extension(Utf8JsonWriter json)
    {
        /// <summary>Writes a number, or null if it is unknown or not finite.</summary>
        public void WriteOptional(string name, double? value)
        {
            if (value is double number && double.IsFinite(number))
            {
                json.WriteNumber(name, number);
            }
            else
            {
                json.WriteNull(name);
            }
        }

        /// <summary>Writes a whole number, or null if it is unknown.</summary>
        public void WriteOptional(string name, long? value)
        {
            if (value is long number)
            {
                json.WriteNumber(name, number);
            }
            else
            {
                json.WriteNull(name);
            }
        }

        /// <summary>
        /// Writes each figure's value. If some have none, it adds <c>reason</c>, one text that covers them all, and
        /// <c>reasons</c>, with the text for each by name. Call it once for an object, or those keys would repeat.
        /// </summary>
        public void WriteFigures(params (string Name, Figure Figure)[] figures)
        {
            foreach (var (name, figure) in figures)
            {
                json.WriteOptional(name, figure.Value);
            }

            var withheld = Array.FindAll(figures, entry => entry.Figure.Value is null);
            if (withheld.Length == 0)
            {
                return;
            }

            var distinctReasons = withheld.Select(entry => entry.Figure.Reason).Distinct();
            json.WriteString("reason", string.Join(' ', distinctReasons));
            json.WriteStartObject("reasons");
            foreach (var (name, figure) in withheld)
            {
                json.WriteString(name, figure.Reason);
            }

            json.WriteEndObject();
        }

        /// <summary>Writes an array of strings.</summary>
        public void WriteTexts(string name, IEnumerable<string> texts) =>
            json.WriteArray(name, texts, json.WriteStringValue);

        /// <summary>Writes an array with one object for each item.</summary>
        public void WriteObjects<T>(string name, IEnumerable<T> items, Action<T> writeProperties) =>
            json.WriteArray(name, items, item =>
            {
                json.WriteStartObject();
                writeProperties(item);
                json.WriteEndObject();
            });

        /// <summary>Writes the properties that identify a segment into the object that is open.</summary>
        public void WriteSegment(SegmentInfo segment)
        {
            json.WriteString("id", segment.Id);
            json.WriteString("assembly", segment.Assembly);
            json.WriteString("method", segment.Method);
            json.WriteString("file", segment.File);
            json.WriteOptional("line", segment.Line);
            json.WriteArray("lines", segment.Lines, json.WriteNumberValue);
            json.WriteNumber("length", segment.Length);
            if (segment.UseIsAssumed)
            {
                json.WriteBoolean("useIsAssumed", true);
            }
        }

        /// <summary>Writes an array with one value for each item.</summary>
        public void WriteArray<T>(string name, IEnumerable<T> items, Action<T> writeValue)
        {
            json.WriteStartArray(name);
            foreach (var item in items)
            {
                writeValue(item);
                if (json.BytesPending > MostPendingBytes)
                {
                    json.Flush();
                }
            }

            json.WriteEndArray();
        }
    }
}
