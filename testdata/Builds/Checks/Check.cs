public static class Check
{
    public static string Quoted(string text) => Newtonsoft.Json.JsonConvert.ToString(text);
}
