package dev.extrafun.spring.task;

import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.task.TaskDecorator;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Gives a task its submitter's servlet request, and with it the request-scoped and session-scoped beans. */
final class RequestDecorator implements TaskDecorator {

    private final ConfigurableListableBeanFactory beans;

    RequestDecorator(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public Runnable decorate(Runnable body) {
        RequestAttributes submitters = RequestContextHolder.getRequestAttributes();
        if (!(submitters instanceof ServletRequestAttributes servlet)) {
            return body;
        }
        SharedRequest request =
                servlet instanceof TaskAttributes ofParentTask ? ofParentTask.shared : SharedRequest.of(servlet, beans);
        return request == null ? body : () -> runIn(request, body);
    }

    private static void runIn(SharedRequest request, Runnable body) {
        TaskAttributes attributes = new TaskAttributes(request);
        RequestContextHolder.setRequestAttributes(attributes);
        try {
            body.run();
        } finally {
            try {
                attributes.requestCompleted();
            } finally {
                RequestContextHolder.resetRequestAttributes();
            }
        }
    }

    private static final class TaskAttributes extends ServletRequestAttributes {

        private final SharedRequest shared;

        TaskAttributes(SharedRequest shared) {
            super(new TaskRequest(shared), shared.guardedResponse());
            this.shared = shared;
        }

        /** A bean that the task creates ends with the request, or with the task if the request has already ended. */
        @Override
        public void registerDestructionCallback(String name, Runnable callback, int scope) {
            if (scope != SCOPE_REQUEST || !shared.runAtEnd(callback)) {
                super.registerDestructionCallback(name, callback, scope);
            }
        }
    }
}
