package dev.extrafun.spring.http;

import java.io.IOException;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Response;
import okhttp3.ResponseBody;
import okio.Buffer;
import okio.ForwardingSource;
import okio.Okio;
import okio.Source;

/** Ties each blocking call of an OkHttp client to the limit on its thread. */
final class OkHttpInterceptor implements Interceptor {

    private OkHttpInterceptor() {}

    static OkHttpClient addTo(OkHttpClient client) {
        OkHttpClient.Builder builder = client.newBuilder();
        // First, so that it also covers what the application's interceptors do.
        builder.interceptors().add(0, new OkHttpInterceptor());
        return builder.build();
    }

    @Override
    public Response intercept(Chain chain) throws IOException {
        StoppableCall call = StoppableCall.begin();
        if (call == null) {
            return chain.proceed(chain.request());
        }
        call.onAbort(chain.call()::cancel);
        Response response = call.send(() -> chain.proceed(chain.request()));
        ResponseBody body = response.body();
        Source source = new StoppableSource(body.source(), call);
        return response.newBuilder()
                .body(ResponseBody.create(Okio.buffer(source), body.contentType(), body.contentLength()))
                .build();
    }

    private static final class StoppableSource extends ForwardingSource {

        private final StoppableCall call;

        StoppableSource(Source body, StoppableCall call) {
            super(body);
            this.call = call;
        }

        @Override
        public long read(Buffer sink, long byteCount) throws IOException {
            return call.run(() -> super.read(sink, byteCount));
        }

        @Override
        public void close() throws IOException {
            call.close(super::close);
        }
    }
}
